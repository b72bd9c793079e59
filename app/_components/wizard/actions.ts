"use server";

import { z } from "zod";
import { attempt } from "#app/_server/forms";
import { startKeySession } from "#app/_server/key-session";
import { getContext } from "#app/_server/pages";
import { Refusal } from "#base/errors";
import { referenceTo } from "#base/urls";
import { mayRead } from "#core/access/policy";
import { optionOf } from "#core/records/labels";
import type { Site } from "#core/site";
import { checkForm, formType, openForm, type Submission, submitForm } from "#features/forms/form";
import { authenticateKey } from "#features/keys/item-keys";
import { readJsonBody } from "#formats/json-body";

const submissionSchema = z.object({
  type: z.string(),
  item: z.object({ uuid: z.guid(), tag: z.string() }).optional(),
  token: z.string().regex(/^[\w-]{16,64}$/),
  values: z.record(z.string(), z.unknown()),
  signedIn: z.boolean().optional(),
  asDraft: z.boolean().optional(),
  proposes: z.boolean().optional(),
});

/** It travels as text, so that it is held to the same limits as a body sent to the API. */
async function readSubmission({ settings }: Site, json: string): Promise<Submission> {
  try {
    return submissionSchema.parse(await readJsonBody(String(json), settings.limits));
  } catch {
    throw new Refusal(400, "The form could not be read. Reload the page; your answers are kept.");
  }
}

export async function openFormAction(typeName: string) {
  const { site, caller } = await getContext();
  return attempt(async () => ({
    setup: await openForm(site, caller, formType(site, String(typeName))),
  }));
}

export async function checkAction(json: string) {
  const { site, caller } = await getContext();
  return attempt(async () => ({
    similar: await checkForm(site, caller, await readSubmission(site, json)),
  }));
}

export async function submitAction(json: string) {
  const { site, caller } = await getContext();
  return attempt(async () => {
    const { version, written } = await submitForm(site, caller, await readSubmission(site, json));
    // Without an account, the new key is what lets this browser see the record.
    if (written?.key && !caller.user)
      await startKeySession(await authenticateKey(site, written.key, "form"));
    return {
      reference: referenceTo(version),
      key: written?.key,
      option: mayRead(site.types.get(version.type), caller, version)
        ? optionOf(site, version)
        : undefined,
    };
  });
}
