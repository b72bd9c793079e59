/** Without a total, it shows only that something is going on. */
export function ProgressBar({
  label,
  done,
  total,
}: {
  label: string;
  done: number;
  total: number;
}) {
  return (
    <label className="block space-y-2 text-sm">
      <span className="block">{label}</span>
      <progress
        value={total > 0 ? done : undefined}
        max={total || undefined}
        className="block h-2 w-full appearance-none overflow-hidden rounded-full bg-line [&::-moz-progress-bar]:bg-accent [&::-webkit-progress-bar]:bg-line [&::-webkit-progress-value]:bg-accent"
      />
    </label>
  );
}

export type Sent = { done: number; total: number };

/** `afterwards` says what the server does once it has everything. */
export function UploadProgress({ sent, afterwards }: { sent?: Sent; afterwards: string }) {
  if (!sent) return null;
  return sent.total > 0 && sent.done === sent.total ? (
    <ProgressBar label={afterwards} done={0} total={0} />
  ) : (
    <ProgressBar label="Uploading…" {...sent} />
  );
}
