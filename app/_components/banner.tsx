import type { ReactNode } from "react";

const TONES = {
  info: "border-info bg-info-wash",
  success: "border-accent bg-accent-wash",
  warning: "border-warn bg-warn-wash",
  error: "border-danger bg-danger-wash",
};

interface Props {
  tone?: keyof typeof TONES;
  title?: string;
  /** For news that appears after the page has loaded, so that it is read out. */
  role?: "status" | "alert";
  children?: ReactNode;
}

export function Banner({ tone = "info", title, role, children }: Props) {
  return (
    <div
      role={role}
      className={`space-y-2 rounded-r-lg border-l-4 px-4 py-3 text-sm ${TONES[tone]}`}
    >
      {title && <p className="font-semibold">{title}</p>}
      {children}
    </div>
  );
}
