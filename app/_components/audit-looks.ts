/** How each level of finding is put to a person, worst first. */
export const AUDIT_LOOKS = {
  ERROR: { title: "Probably wrong", tone: "error" },
  NOT_COMPLIANT: { title: "Incomplete", tone: "warning" },
  WARNING: { title: "Worth a look", tone: "warning" },
  INTERNAL_ACTION: { title: "For curators", tone: "info" },
} as const;
