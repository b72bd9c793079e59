import { parametersOf, type SearchParams } from "#app/_server/pages";
import { SearchPage } from "#components/search/search-page";

export const metadata = { title: "Search" };

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  return <SearchPage parameters={await parametersOf(searchParams)} />;
}
