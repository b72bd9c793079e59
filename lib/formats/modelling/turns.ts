// Shares a few places among senders, so that nobody waits behind someone else's many checks.
import { Busy } from "#base/errors";

const AT_ONCE = 2;
/** Past this, only a sender with nothing in line may join it, and past twice this nobody. */
const MOST_WAITING = 20;

export class Turns {
  private readonly running = new Set<unknown>();
  private readonly waiting: { sender: unknown; begin(): void }[] = [];

  private waitingFrom = (sender: unknown) =>
    this.waiting.filter((each) => each.sender === sender).length;

  /** A sender has one place at most, and whoever has the least in line goes first. */
  private callNext(): void {
    if (this.running.size >= AT_ONCE) return;
    const [next] = this.waiting
      .filter(({ sender }) => !this.running.has(sender))
      .sort((a, b) => this.waitingFrom(a.sender) - this.waitingFrom(b.sender));
    if (!next) return;
    this.waiting.splice(this.waiting.indexOf(next), 1);
    this.running.add(next.sender);
    next.begin();
  }

  async take<T>(sender: unknown, work: () => Promise<T>): Promise<T> {
    if (this.waiting.length >= MOST_WAITING * (this.waitingFrom(sender) > 0 ? 1 : 2))
      throw new Busy();
    await new Promise<void>((begin) => {
      this.waiting.push({ sender, begin });
      this.callNext();
    });
    try {
      return await work();
    } finally {
      this.running.delete(sender);
      this.callNext();
    }
  }
}
