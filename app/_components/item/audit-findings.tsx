import { asObjects, asText, type JsonObject } from "#base/json";
import { capitalised } from "#base/text";
import { AUDIT_LOOKS } from "../audit-looks";
import { Banner } from "../banner";
import { Link } from "../link";

/** The quality reports of a page frame. Only those who can mend them are shown validation errors. */
export function AuditFindings({ frame, editable }: { frame: JsonObject; editable: boolean }) {
  const errors = editable ? asObjects(frame["validation-errors"]) : [];
  const levels = Object.entries(AUDIT_LOOKS).map(([level, look]) => ({
    ...look,
    findings: asObjects(asObjects(frame.audit)[0]?.[level]),
  }));
  return (
    <>
      {errors.length > 0 && (
        <Banner tone="warning" title="Still to do">
          <ul className="list-inside list-disc">
            {errors.map(({ description }) => (
              <li key={asText(description)}>{asText(description)}</li>
            ))}
          </ul>
        </Banner>
      )}
      {levels
        .filter(({ findings }) => findings.length > 0)
        .map(({ title, tone, findings }) => (
          <Banner key={title} tone={tone} title={title}>
            {findings.map(({ category, detail, path }) => (
              <p key={`${path} ${detail}`}>
                {capitalised(asText(category))}. {asText(detail)}{" "}
                {path !== frame["@id"] && (
                  <Link href={asText(path)} className="link">
                    See the linked record
                  </Link>
                )}
              </p>
            ))}
          </Banner>
        ))}
    </>
  );
}
