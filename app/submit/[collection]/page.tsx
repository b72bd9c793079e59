import { notFound } from "next/navigation";
import { FORM_KITS } from "#app/_catalogues/index";
import {
  getContext,
  getSignedIn,
  orErrorPage,
  parametersOf,
  type SearchParams,
} from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { inSentence } from "#base/text";
import { Wizard } from "#components/wizard/wizard";
import { mayCreate } from "#core/access/policy";
import { openForm } from "#features/forms/form";

interface Props {
  params: Promise<{ collection: string }>;
  searchParams: SearchParams;
}

const typeOf = async ({ params }: Props) =>
  getSite().types.findConcrete((await params).collection) ?? notFound();

export async function generateMetadata(props: Props) {
  return { title: `New ${inSentence((await typeOf(props)).title)}` };
}

export default async function Page(props: Props) {
  const type = await typeOf(props);
  const { site, caller } = await getContext();
  if (!mayCreate(type, caller)) await getSignedIn();
  return (
    <Wizard
      kits={FORM_KITS}
      setup={
        await orErrorPage(
          openForm(
            site,
            caller,
            type,
            undefined,
            Object.fromEntries(await parametersOf(props.searchParams)),
          ),
        )
      }
      heading={`New ${inSentence(type.title)}`}
    />
  );
}
