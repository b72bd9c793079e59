"use client";

import NextLink, { useLinkStatus } from "next/link";
import type { ComponentProps } from "react";
import { LoadingBar } from "./loading-bar";

const Following = () => useLinkStatus().pending && <LoadingBar />;

/** Every page depends on who is asking, so none is fetched ahead. A slow one shows that it is coming. */
export function Link({ children, ...props }: ComponentProps<typeof NextLink>) {
  return (
    <NextLink prefetch={false} {...props}>
      {children}
      <Following />
    </NextLink>
  );
}
