// What the server and a reading process say to each other. Large values travel in slices.
import { joinBytes, SLICE, slicesOf, slicesOfBytes, weightOf } from "#base/slices";

/** An exported function. Bundled code knows neither its own file nor its names, so both are given. */
export type Task = [module: `#${string}`, name: string];

export type Word =
  | { kind: "call"; task: Task; given: unknown[] }
  | { kind: "next" }
  | { kind: "yield"; value: unknown }
  /** `spent`: the process has grown, and memory is seldom given back. */
  | { kind: "return"; value: unknown; spent: boolean }
  | { kind: "refusal"; message: string; spent: boolean }
  | { kind: "fault"; message: string };

type Slice = { kind: "slice"; name: string; part: Uint8Array | unknown[] };

export type Message = Word | Slice;

type Members = Record<string, unknown>;

const holderOf = (word: Word) =>
  (word.kind === "call" ? word.given : "value" in word ? word.value : undefined) as
    | Members
    | undefined;

/** A call's arguments and a result's members go ahead of it, if they are long lists or many bytes. */
export function* messagesOf(word: Word): Generator<Message> {
  const holder = holderOf(word);
  if (typeof holder !== "object" || holder === null || weightOf(holder) <= SLICE) return yield word;
  const rest: Members = Object.assign(Array.isArray(holder) ? [] : {}, holder);
  for (const [name, member] of Object.entries(holder)) {
    const isBytes = member instanceof Uint8Array;
    if (!isBytes && !(Array.isArray(member) && weightOf(member) > SLICE)) continue;
    for (const part of isBytes ? slicesOfBytes(member) : slicesOf(member)) {
      yield { kind: "slice", name, part };
      rest[name] = null;
    }
  }
  yield { ...word, [word.kind === "call" ? "given" : "value"]: rest };
}

/** Gives the listener for messages, which passes each word on once it is whole again. */
export function receiver(hear: (word: Word) => void) {
  let slices = new Map<string, Slice["part"][]>();
  return async (message: Message) => {
    if (message.kind === "slice") {
      slices.set(message.name, [...(slices.get(message.name) ?? []), message.part]);
      return;
    }
    const [holder = {}, own] = [holderOf(message), slices];
    slices = new Map();
    for (const [name, parts] of own)
      holder[name] = parts.every((part) => part instanceof Uint8Array)
        ? await joinBytes(parts)
        : ([] as unknown[]).concat(...parts);
    hear(message);
  };
}
