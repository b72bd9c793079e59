// A test for the compiler, run by `npm run types`. Each expected error must occur, and no other.

import { expectTypeOf } from "vitest";
import { anyone } from "../access/rules";
import { requireValid } from "./check";
import { boolean, choice, file, integer, link, list, object, text } from "./fields";
import { defineType } from "./item-type";
import { defineShape } from "./shape";
import { type Draft, expanded, type Link, type Values } from "./values";

const names = { collection: "things", title: "Thing", plural: "Things", description: "A sample." };

const maker = defineShape({
  ...names,
  name: "TypeTestMaker",
  fields: { town: text({ label: "Town" }) },
});

const machine = defineShape({
  ...names,
  name: "TypeTestMachine",
  fields: {
    model: text({ label: "Model", required: true }),
    kind: choice({ label: "Kind", options: ["microscope", "sequencer"], required: true }),
    lanes: integer({ label: "Lanes", required: true, when: ({ kind }) => kind === "sequencer" }),
    lent: boolean({ label: "Lent" }),
    maker: link({ label: "Maker", linkTo: "TypeTestMaker" }),
    manual: file({ label: "Manual", accept: "document" }),
    parts: list(
      object({ label: "Parts", fields: { name: text({ label: "Name", required: true }) } }),
    ),
  },
});

declare module "./values" {
  interface KnownTypes {
    TypeTestMaker: typeof maker;
  }
}

type Whole = Values<typeof machine.fields>;
expectTypeOf<Whole["model"]>().toEqualTypeOf<string>();
expectTypeOf<Whole["kind"]>().toEqualTypeOf<"microscope" | "sequencer">();
expectTypeOf<Whole["lanes"]>().toEqualTypeOf<number | undefined>();
expectTypeOf<Whole["lent"]>().toEqualTypeOf<boolean | undefined>();
expectTypeOf<Whole["maker"]>().toEqualTypeOf<Link<"TypeTestMaker"> | undefined>();
expectTypeOf<Whole["parts"]>().toEqualTypeOf<{ name: string }[] | undefined>();
expectTypeOf<Draft<typeof machine.fields>["model"]>().toEqualTypeOf<string | undefined>();
expectTypeOf(requireValid(machine.fields, {}).model).toEqualTypeOf<string>();

const access = { policy: { create: anyone, read: anyone, edit: anyone } };
const lifecycle = { versioning: "live" } as const;

defineType(machine, {
  naming: { titleOf: ({ model, manual }) => model ?? manual?.download, summary: "kind" },
  access,
  lifecycle,
  writing: {
    check: (values, linked) =>
      linked(values.maker)?.town ? [] : [{ path: ["maker"], message: "No town" }],
  },
  reading: { calculated: { count: { label: "Parts", own: ({ parts }) => parts?.length } } },
  curation: {
    audits: {
      far: {
        category: "far",
        level: "WARNING",
        find: (frame) => [expanded(frame.maker)?.town ?? frame["@id"]],
      },
    },
  },
});

defineType(machine, {
  naming: {
    // @ts-expect-error A misspelt field
    titleOf: ({ modle }) => modle,
    // @ts-expect-error A misspelt field's name
    summary: "knid",
  },
  access,
  lifecycle,
  writing: {
    // @ts-expect-error A misspelt field of a link's target
    check: (values, linked) => [{ path: [], message: linked(values.maker)?.twon }],
    async prepare(_tx, _caller, plans) {
      for (const { after } of plans) {
        // @ts-expect-error A value that is not among the options
        after.properties.kind = "telescope";
        // @ts-expect-error A draft may lack a required field
        after.properties.model.trim();
      }
    },
  },
  // @ts-expect-error A misspelt field of a sub-object
  reading: { calculated: { first: { label: "First", own: ({ parts }) => parts?.[0]?.nmae } } },
  curation: {
    // @ts-expect-error A misspelt field of a frame
    audits: { far: { category: "far", level: "WARNING", find: (frame) => [frame.modle] } },
  },
});

// @ts-expect-error A misspelt field in a step
defineShape({ ...maker, steps: [{ id: "place", title: "Place", fields: ["twon"] }] });

// @ts-expect-error A misspelt option
text({ label: "Town", requird: true });
