"use client";

import { createPortal, useFormStatus } from "react-dom";

/** Along the top of the window. It stays unseen for a moment, so that a quick answer does not flicker. */
export const LoadingBar = () =>
  createPortal(
    <div role="progressbar" aria-label="Loading" className="loading-bar" />,
    document.body,
  );

/** For a form that leads to another page. */
export const WhileSubmitting = () => useFormStatus().pending && <LoadingBar />;
