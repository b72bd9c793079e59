import { useEffect, useState } from "react";

/** The JSON at an address, asked for once typing has paused. Until it arrives, the reply for an earlier address stays. */
export function useFetched<T>(address: string | undefined, pauseMs: number) {
  const [last, setLast] = useState<{ address: string; reply?: T }>();
  useEffect(() => {
    if (!address) return;
    let current = true;
    const timer = setTimeout(async () => {
      const reply = await fetch(address)
        .then((response) => response.json())
        .catch(() => undefined);
      if (current) setLast({ address, reply });
    }, pauseMs);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [address, pauseMs]);
  return { reply: last?.reply, loading: last?.address !== address };
}
