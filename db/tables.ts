import type { ColumnType, Generated } from "kysely";
import type { Json, JsonObject } from "#base/json";

/** Read as a value, written as JSON text. */
type JsonColumn<T> = ColumnType<T, string, string>;

export type Level = "registered" | "full" | "admin";
export type MemberRole = "administrator" | "collaborator" | "viewer";
export type KeyScope = "read" | "write" | "review";
export type EdamBranch = "topic" | "operation" | "data" | "format" | "identifier";
export type FieldChange = { field: string; old: Json; new: Json };

interface Credential {
  label: string;
  is_active: Generated<boolean>;
  created_at: Generated<Date>;
  last_used_at: Date | null;
}

export interface Tables {
  items: { id: number; uuid: string; type: string; name: string; accession: string | null };
  versions: {
    id: number;
    item_id: number;
    number: number;
    revision: number;
    owner_id: number | null;
    scope_id: number | null;
    subject_id: number | null;
    /** When the item, not the version, was created. */
    created_at: Date;
    updated_at: Date;
    released_at: Date | null;
    latest: boolean;
    deleted: boolean;
    retracted: Generated<boolean>;
    type: string;
    status: string;
    facets: number[];
  };
  contents: {
    version_id: number;
    properties: JsonColumn<JsonObject>;
    derived: JsonColumn<JsonObject>;
    schema_version: number;
    sheets: ColumnType<JsonObject, string | undefined, string>;
    title: string;
    words: string;
    fingerprints: string[] | null;
  };
  facet_values: { id: Generated<number>; field: string; value: string };
  tallies: { type: string; status: string; facet_id: number; amount: number };
  keys: { namespace: string; value: string; item_id: number };
  links: { version_id: number; target_id: number; field: string };
  events: {
    id: Generated<number>;
    item_id: number;
    version: number;
    actor_id: number | null;
    at: Generated<Date>;
    transaction_id: Generated<string>;
    actor: string;
    action: string;
    from_status: string | null;
    to_status: string | null;
  };
  event_details: { event_id: number; changes: JsonColumn<FieldChange[]>; note: string | null };
  origins: { item_id: number; address: string | null; user_agent_hash: string };
  files: { id: Generated<number>; sha256: string | null; size: number };
  file_chunks: { file_id: number; position: number; data: Buffer };
  file_readings: { file_id: number; kind: string; reading: JsonColumn<JsonObject> };
  version_files: { version_id: number; file_id: number };
  uploads: {
    token: string;
    field: string;
    file_id: number;
    description: JsonColumn<JsonObject>;
    created_at: Generated<Date>;
  };
  mails: {
    id: Generated<number>;
    recipient: string;
    subject: string;
    body: string;
    secret: boolean;
    status: "held" | "queued" | "sent" | "failed";
    error: string | null;
    /** When the server turned it down for good. It is then not tried again by itself. */
    refused_at: Date | null;
    created_at: Generated<Date>;
  };
  job_runs: {
    item_id: number;
    input: JsonColumn<JsonObject>;
    check_only: boolean;
    large: Generated<boolean>;
    stage: Generated<string>;
    done: Generated<number>;
    total: Generated<number>;
    log: ColumnType<string[], never, string>;
    problems: ColumnType<JsonObject[], never, string>;
    preview: ColumnType<JsonObject | null, never, string | null>;
  };
  job_files: {
    item_id: number;
    position: number;
    name: string;
    file_id: number;
    result_type: string | null;
  };
  dataset_edits: { dataset_id: number; at: Generated<Date> };
  site_state: { key: string; value: string };
  rate_limits: { key: string; points: number; expire: number | null };

  accounts: {
    user_id: number;
    username: string;
    email: string;
    password_hash: string | null;
    level: Level;
    roles: string[];
    session_epoch: Generated<number>;
    confirmed_at: Date | null;
    removed_at: Date | null;
    created_at: Generated<Date>;
  };
  account_tokens: {
    token_hash: string;
    user_id: number;
    purpose: "confirm" | "reset";
    expires_at: Date;
  };
  identities: { issuer: string; subject: string; user_id: number };
  key_recoveries: { token_hash: string; item_id: number; address: string; expires_at: Date };
  relations: { item_id: number; target_id: number };
  notifications: {
    id: Generated<number>;
    user_id: number;
    item_id: number;
    done: string;
    at: Generated<Date>;
    seen: Generated<boolean>;
  };
  feed_pending: { id: Generated<number>; version_id: number };
  feed: { position: Generated<number>; version_id: number };
  tombstones: { version_id: number; entry: JsonColumn<JsonObject> };
  memberships: { user_id: number; item_id: number; role: MemberRole };
  grants: { item_id: number; version: number; permission: string; holder: string };
  access_keys: Credential & { id: string; user_id: number; secret_hash: string };
  item_keys: Credential & {
    id: Generated<string>;
    item_id: number;
    key_hash: string;
    scope: KeyScope;
    created_by: string;
    expires_at: Date | null;
  };

  sequence_letters: { hash: string; length: number; packed: Buffer };
  sequence_originals: { version_id: number; data: JsonColumn<JsonObject> };
  sequence_results: {
    version_id: number;
    pipeline_version: number;
    claimed_at: Generated<Date>;
    finished_at: Date | null;
    outcome: string | null;
    kinds: string[] | null;
    data: ColumnType<JsonObject | null, string, string>;
    errors: ColumnType<JsonObject[] | null, string, string>;
    warnings: ColumnType<JsonObject[] | null, string, string>;
  };
  sequence_pipelines: { type: string; version: number };
  sequence_terms: {
    id: Generated<number>;
    item_id: number;
    restricted_until: string | null;
    user_id: number | null;
    changed_at: Generated<Date>;
  };

  edam_terms: {
    uri: string;
    accession: string;
    branch: EdamBranch;
    label: string;
    definition: string;
    synonyms: string[];
    parents: string[];
    ancestors: string[];
    is_obsolete: boolean;
    replaced_by: string[];
    consider: string[];
    sort_order: number;
    edam_version: string;
    words: string;
  };
  biotools_records: {
    id: Generated<string>;
    item_id: number;
    /** The tool's id in lower case, as bio.tools ignores case. */
    lookup_id: string;
    summary: ColumnType<JsonObject | null, string | undefined, string>;
    raw_json: ColumnType<Json, string | undefined, string>;
    last_synced_at: Date | null;
    sync_error: Generated<string>;
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
  };
  biotools_functions: {
    record_id: string;
    position: number;
    operations: JsonColumn<Json[]>;
    inputs: JsonColumn<Json[]>;
    outputs: JsonColumn<Json[]>;
    cmd: string;
    note: string;
  };
}
