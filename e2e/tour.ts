// One address for every kind of page, in the demo, by who looks at it.

/** The page must be signed in as the administrator, who finds the records. */
export async function planTour({ request }) {
  const json = async (path) =>
    (await request.get(path, { headers: { accept: "application/json" } })).json();
  const hit = async (search) => (await json(search))["@graph"].at(-1);
  const path = async (search) => (await hit(search))["@id"];
  const name = async (search) => (await hit(search)).accession;
  const [service, model, dataset] = await Promise.all(
    ["/services/?q=StrandWeaver", "/models/?q=transmission", "/datasets/?q=river+delta"].map(name),
  );
  return {
    visitor: {
      home: "/",
      search: "/search/?q=sample",
      "search-empty": "/search/?q=zzzz",
      "search-mistake": "/services/?colour=red",
      services: "/services/",
      "services-table": "/services/?view=table",
      biosamples: "/biosamples/?biosample_type=tissue",
      sequences: "/west-nile-sequences/",
      models: "/models/",
      datasets: "/datasets/",
      service: await path("/services/?q=CladeWatch"),
      biosample: await path("/biosamples/?treatments=*"),
      lab: "/labs/sample-lab/",
      sequence: await path("/sequences/?submission_id=sample-west-nile-1"),
      revoked: await path("/sequences/?is_revocation=true"),
      model: `/models/${model}/`,

      dataset: `/datasets/${dataset}/`,
      restricted: await path("/datasets/?q=late+catches"),
      individual: await path("/individuals/?tag=M-010"),
      biocollection: await path("/biocollections/"),
      submit: "/submit",
      "service-form": "/submit/services",
      "model-form": "/submit/models",
      "sign-in": "/sign-in",
      "sign-up": "/sign-up",
      "forgot-password": "/forgot-password",
      "link-expired": "/reset-password?token=old",
      key: "/key",
      "key-lost": "/key/lost",
      "api-docs": "/api/docs?about=Services",
      forbidden: `/services/${await name("/services/?q=VariantHarbour")}/`,
      "not-found": "/nowhere",
    },
    submitter: {
      "my-work": "/my",
      account: "/account",
      "submit-signed-in": "/submit",
      "biosample-form": "/submit/biosamples",
      "dataset-form": "/submit/datasets?step=access",
      "measurement-form": "/submit/measurements",
      "sequence-form": "/submit/sequences?organism=west-nile&step=data",
      "sequence-review": "/review/sequences?organism=west-nile",
      edit: `/edit/${service}`,
      "edit-json": `/edit/${service}/json`,
      receipt: `/receipt/${await name("/services/?q=VariantHarbour")}`,
      rejected: `/review/${await name("/services/?q=PlanktonCount")}`,
      comparison: `/review/${model}/compare`,
      revision: `/edit/${await name("/models/?q=interferon")}/revision`,
      "model-sharing": `/edit/${await name("/models/?q=interferon")}/sharing`,
      "dataset-own": await path("/datasets/?q=late+catches"),
      "dataset-sharing": `/edit/${dataset}/sharing`,
      "dataset-import": `/edit/${dataset}/import`,
      "dataset-records": `/edit/${dataset}/records?q=M-01`,
      person: await path("/persons/?q=cleo"),
      correction: await path("/corrections/"),
      "correction-form": `/edit/${(await hit("/organisms/")).uuid}`,
      import: "/import?type=biosamples",
      "change-many": "/import/change?type=Biosample",
      jobs: "/jobs/",
    },
    curator: {
      queue: "/curate",
      dashboard: "/curate/dashboard",
      "review-update": `/review/${service}`,
      "review-model": `/review/${await name("/models/?q=replication")}`,
      "review-correction": `/review/${(await hit("/corrections/")).uuid}`,
      "review-request": `/review/${(await hit("/biocollection-requests/")).uuid}`,
    },
    admin: Object.fromEntries(
      ["", "users", "events", "deleted", "outbox", "jobs", "sources"].map((page) => [
        `admin-${page || "overview"}`,
        page ? `/admin/${page}` : "/admin",
      ]),
    ),
  };
}

export const LOOKS = {
  "wide-light": { colorScheme: "light", viewport: { width: 1280, height: 800 } },
  "wide-dark": { colorScheme: "dark", viewport: { width: 1280, height: 800 } },
  "phone-light": { colorScheme: "light", viewport: { width: 390, height: 800 } },
  "phone-dark": { colorScheme: "dark", viewport: { width: 390, height: 800 } },
};

/** `printed` is what `accessio start --demo` wrote. */
export const demoPassword = (printed, username) =>
  new RegExp(`username: ${username} +password: (\\S+)`).exec(printed)[1];
