import type { Json, JsonObject } from "#base/json";

const FAILED = {
  description:
    "The file could not be sent. The connection was lost, or the file is too large or has changed since you chose it.",
};

/** Posts a body and gives the JSON reply, which has a `description` if it failed. `fetch` cannot report progress. */
export function upload<T extends Json = JsonObject>(
  address: string,
  body: FormData | File,
  onProgress: (done: number, total: number) => void,
): Promise<T | JsonObject> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded, total);
    request.onloadend = () => resolve(request.response ?? FAILED);
    request.open("POST", address);
    request.send(body);
  });
}
