import type { SearchParams } from "#app/_server/pages";
import { SubmitPage } from "../../_catalogues/sequences/submit/submit-page";

export const metadata = { title: "Submit sequences" };

export default function Page({ searchParams }: { searchParams: SearchParams }) {
  return <SubmitPage searchParams={searchParams} revising={false} />;
}
