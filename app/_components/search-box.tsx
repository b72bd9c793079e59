import { Search } from "lucide-react";
import Form from "next/form";
import { WhileSubmitting } from "./loading-bar";

interface Props {
  label: string;
  placeholder?: string;
  action?: string;
  /** The address's parameters. All but the text and the page are carried over. */
  parameters?: URLSearchParams;
  large?: boolean;
}

export function HiddenParameters({
  parameters,
  except,
}: {
  parameters?: URLSearchParams;
  except: string[];
}) {
  const kept = [...(parameters ?? [])].filter(([name]) => ![...except, "from"].includes(name));
  return kept.map(([name, value]) => (
    <input key={`${name}=${value}`} type="hidden" name={name} value={value} />
  ));
}

export function SearchBox({
  label,
  placeholder = label,
  action = "/search/",
  parameters,
  large,
}: Props) {
  const text = parameters?.get("q") ?? parameters?.get("searchTerm") ?? "";
  return (
    <search aria-label={label} className="block grow">
      <Form action={action} prefetch={false} className="flex gap-2">
        <div className="relative grow">
          <Search
            aria-hidden
            className="pointer-events-none absolute top-1/2 left-3 size-4 -translate-y-1/2 text-muted"
          />
          <input
            key={text}
            type="search"
            name="q"
            aria-label={label}
            placeholder={placeholder}
            defaultValue={text}
            className={`input pl-9 ${large ? "min-h-12" : ""}`}
          />
        </div>
        <HiddenParameters parameters={parameters} except={["q", "searchTerm"]} />
        <button type="submit" className={`button ${large ? "button-primary px-6" : ""}`}>
          Search
        </button>
        <WhileSubmitting />
      </Form>
    </search>
  );
}
