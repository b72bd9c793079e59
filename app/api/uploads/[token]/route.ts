import { getSite } from "#app/_server/site";
import { notFound } from "#base/errors";
import { findUpload } from "#core/files/uploads";
import { fileReply, replying } from "#features/api/replies";

/** The form's preview of a file that it has sent. The token is the caller's proof. */
export function GET(request: Request, { params }: { params: Promise<{ token: string }> }) {
  return replying(async () => {
    const upload = await findUpload(getSite(), (await params).token);
    if (!upload) throw notFound("This upload has expired.");
    return fileReply(getSite(), request, upload.description);
  });
}
