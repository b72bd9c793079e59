import { Narrow } from "#components/headings";

export const metadata = { title: "This link no longer works" };

export default function Page() {
  return (
    <Narrow title="This link no longer works">
      <p>A reviewer link expires, and can be revoked. Ask whoever sent it for a new one.</p>
    </Narrow>
  );
}
