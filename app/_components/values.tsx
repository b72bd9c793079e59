import type { ReactNode } from "react";
import type { JsonObject } from "#base/json";
import { asObjects, asText, type Json } from "#base/json";
import { count } from "#base/text";
import { urls } from "#base/urls";
import { display, type Label, type Labels, shownOfMap } from "#core/types/display";
import type { Field } from "#core/types/shape";
import { Link } from "./link";

const MOST_SHOWN = 50;

export function LabelLink({ label, href }: Label) {
  if (!href) return label;
  const external = !href.startsWith("/");
  return external ? (
    <a href={href} rel="nofollow ugc" className="link wrap-anywhere">
      {label}
    </a>
  ) : (
    <Link href={href} className="link">
      {label}
    </Link>
  );
}

export function LabelList({ labels }: { labels: Label[] }) {
  return labels.map((label, index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: labels can repeat, and never move
    <span key={index}>
      {index > 0 && ", "}
      <LabelLink {...label} />
    </span>
  ));
}

/** Where a file field's value can be fetched. `item` is the path and version that it is stored under. */
export function fileAddress(
  file: Json | undefined,
  item?: { path: string; version?: number },
): string {
  const href = asText(asObjects(file)[0]?.href);
  if (href.startsWith("upload:")) return urls.upload(href.slice("upload:".length));
  return `${item?.path ?? "/"}${href}${item?.version ? `?version=${item.version}` : ""}`;
}

export function Logo({ src, className = "size-12" }: { src: string; className?: string }) {
  return (
    // biome-ignore lint/performance/noImgElement: the optimiser could not fetch a private file
    <img
      src={src}
      alt=""
      loading="lazy"
      className={`shrink-0 rounded-xl bg-white object-contain ${className}`}
    />
  );
}

interface Props {
  field: Pick<Field, "kind" | "options" | "fields" | "accept">;
  value: Json | undefined;
  labels: Labels;
  item?: Parameters<typeof fileAddress>[1];
  /** Without links, for places where leaving the page would be a nuisance. */
  plain?: boolean;
}

/** An object's values, one to a line. */
function Members({ field: { fields }, value, ...rest }: Props & { value: JsonObject }) {
  const shown = fields
    ? { names: Object.keys(fields).filter((name) => (value[name] ?? "") !== "") }
    : shownOfMap(value);
  return (
    <div className="space-y-0.5 py-2 first:pt-0 last:pb-0">
      {shown.names.map((name) => (
        <div key={name} className="wrap-anywhere">
          <span className="text-muted">{fields?.[name]?.label ?? name}: </span>
          <FieldValue field={fields?.[name] ?? { kind: "text" }} value={value[name]} {...rest} />
        </div>
      ))}
      {shown.rest && <p className="text-muted">… {shown.rest}</p>}
    </div>
  );
}

export function FieldValue({ field, value, labels, item, plain }: Props) {
  if (field.kind === "object") {
    return (
      <div className="divide-y divide-line">
        {asObjects(value).map((entry, index) => (
          <Members
            // biome-ignore lint/suspicious/noArrayIndexKey: entries never move
            key={index}
            field={field}
            value={entry}
            labels={labels}
            item={item}
            plain={plain}
          />
        ))}
      </div>
    );
  }
  const shown = display(field, value, labels);
  if (field.kind === "file") {
    const href = fileAddress(value, item);
    return (
      <span className="inline-flex items-center gap-3">
        {field.accept === "image" && <Logo src={href} />}
        {plain ? (
          shown[0]?.label
        ) : (
          <a href={href} className="link">
            {shown[0]?.label}
          </a>
        )}
      </span>
    );
  }
  if (field.kind === "prose" && shown.length > 1)
    return shown.map(({ label }) => <p key={label}>{label}</p>);
  const first = shown.slice(0, MOST_SHOWN);
  return (
    <span className="whitespace-pre-line wrap-anywhere">
      <LabelList labels={plain ? first.map(({ label }) => ({ label })) : first} />
      {shown.length > MOST_SHOWN && ` and ${count(shown.length - MOST_SHOWN, "more", "more")}`}
    </span>
  );
}

/** A row of a `<dl>`: its name beside its value, or above it on a phone. */
export function Fact({
  label,
  note,
  action,
  children,
}: {
  label: string;
  note?: string;
  action?: ReactNode;
  children: ReactNode;
}) {
  return (
    <div className="grid grid-cols-[minmax(0,1fr)_auto] gap-x-4 gap-y-0.5 border-t border-line py-2.5 text-sm first:border-0 sm:grid-cols-[12rem_minmax(0,1fr)_auto]">
      <dt className="col-span-2 text-muted sm:col-span-1">
        {label}
        {note && <span className="block text-xs">{note}</span>}
      </dt>
      <dd>{children}</dd>
      {action && <dd>{action}</dd>}
    </div>
  );
}

const PRIVACY_NOTES = {
  public: undefined,
  users: "Only for those signed in",
  insiders: "Not public",
  curators: "Only for curators",
  sealed: "Only for curators",
  administrators: "Only for administrators",
};

export const privacyNote = ({ visibility }: Pick<Field, "visibility">) =>
  PRIVACY_NOTES[visibility ?? "public"];
