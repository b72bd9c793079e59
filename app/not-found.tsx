import { Narrow } from "#components/headings";
import { Link } from "#components/link";
import { SearchBox } from "#components/search-box";

export const metadata = { title: "Not found" };

export default function NotFound() {
  return (
    <Narrow
      title="Nothing is at this address"
      intro="Check it for a typing mistake, or search for what you were after."
    >
      <SearchBox label="Search for a record" />
      <Link href="/" className="link">
        Go to the home page
      </Link>
    </Narrow>
  );
}
