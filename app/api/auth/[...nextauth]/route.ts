import { NextRequest } from "next/server";
import { handlers } from "#app/_server/auth";
import { readBytes } from "#features/api/call";
import { replying } from "#features/api/replies";

const LARGEST_FORM = 100_000;

export const { GET } = handlers;

/** The library would read a body of any size. */
export const POST = (request: NextRequest) =>
  replying(async () => {
    const body = new Uint8Array(await readBytes(request, LARGEST_FORM));
    return handlers.POST(
      new NextRequest(request.url, { method: "POST", headers: request.headers, body }),
    );
  });
