/** No script puts so many marks on one letter. The two half-width ones decompose into marks. */
const PILE_OF_MARKS = /[^\p{M}\uff9e\uff9f][\p{M}\uff9e\uff9f]{32}/u;

/** A long text with a pile of marks stays as it is, as putting them in order takes quadratic time. */
export const normalised = (text: string, form: "NFC" | "NFKC" | "NFKD") =>
  text.length > 1000 && PILE_OF_MARKS.test(` ${text}`) ? text : text.normalize(form);
