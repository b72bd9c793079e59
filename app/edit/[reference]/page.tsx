import { FORM_KITS } from "#app/_catalogues/index";
import { getContext, getRecord, orErrorPage, type RecordProps } from "#app/_server/pages";
import { inSentence, shortened } from "#base/text";
import { Banner } from "#components/banner";
import { LastReason } from "#components/review/last-reason";
import { Wizard } from "#components/wizard/wizard";
import { openForm } from "#features/forms/form";

export async function generateMetadata(props: RecordProps) {
  return { title: `Edit ${(await getRecord(props)).title}` };
}

export default async function Page(props: RecordProps) {
  const version = await getRecord(props);
  const { site, caller } = await getContext();
  const setup = await orErrorPage(openForm(site, caller, site.types.get(version.type), version));
  return (
    <>
      <div className="mx-auto mb-6 max-w-5xl empty:hidden">
        {setup.proposes ? (
          <Banner title="Your change goes to a curator">
            <p>
              Other people rely on this {inSentence(setup.shape.title)}, so it stays as it is until
              a curator accepts your correction.
            </p>
          </Banner>
        ) : (
          <LastReason version={version} />
        )}
      </div>
      <Wizard
        kits={FORM_KITS}
        setup={setup}
        heading={`${setup.proposes ? "Correct" : "Edit"} ${shortened(version.title, 40)}`}
      />
    </>
  );
}
