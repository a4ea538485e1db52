// Inputs for the checks of WebAssembly. Most are nested as deeply as the limits allow.

const [LEVELS, BRACKETS] = [2000, 256];

const tower = (level, last) => Array.from({ length: LEVELS }, (_, at) => level(`L${at}`, `L${at + 1}`)).join("\n") + `\nnet L${LEVELS} = ${last}\n`;
const nested = (times, open, inner, close) => open.repeat(times) + inner + close.repeat(times);
const numbered = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

export const DEEP_SOURCES = {
  steps: tower((name, inner) => `net ${name} = [a = ${inner}]`, "[x]"),
  flows: tower((name, inner) => `flow ${name} { in -> [a] -> [b = ${inner}] -> out }`, "[x]"),
  states: tower((name, inner) => `or ${name} { in -> () -> [a] -> (b = ${inner}) -> out }`, "(x)"),
  substitution: `net Top = substitute L0 { [${"a.".repeat(LEVELS - 1)}a] = [y] }\n${tower((name, inner) => `net ${name} = [a = ${inner}]`, "[x]").replace(`[a = L${LEVELS}]`, "[a]")}`,
  brackets: `net A = ${nested(BRACKETS - 1, "[a = ", "[x]", "]")}`,
  completions: `net A = ${nested(BRACKETS - 1, "pc(", "[x]", ")")}`,
  blocks: `net A = ${nested(BRACKETS / 2 - 1, "flow { in -> [a = ", "[x]", "] -> out }")}`,
  meetings: `flow A { in -> [s0]\n${numbered(300, (at) => `[s${at}] -> [a${at}] & [q${at}]; [q${at}] -yes-> [s${at + 1}]; [q${at}] -no-> [end]; [a${at}] -> [end]`)}\n[s300] -> [end] -> out }`,
};

export const TOO_DEEP = `net A = ${nested(BRACKETS, "[a = ", "[x]", "]")}`;

function scope(depth) {
  const inner = depth === 0 ? `<task id="n0" name="Work"/>` : `<subProcess id="n${depth}" name="Part">${scope(depth - 1)}</subProcess>`;
  const flows = `<sequenceFlow id="f${depth}" sourceRef="s${depth}" targetRef="n${depth}"/><sequenceFlow id="g${depth}" sourceRef="n${depth}" targetRef="e${depth}"/>`;
  return `<startEvent id="s${depth}"/>${inner}<endEvent id="e${depth}"/>${flows}`;
}

export const bpmn = (body) => `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" id="d"><process id="Order">${body}</process></definitions>`;

export const DEEP_MODELS = {
  bpmn: bpmn(scope(BRACKETS - 3)),
  pnml: `<pnml><net id="n">${nested(BRACKETS - 3, '<page id="p">', '<place id="a"/><transition id="t"/><place id="b"/><arc source="a" target="t"/><arc source="t" target="b"/>', "</page>")}</net></pnml>`,
};

/** A choice that a parallel gateway closes. */
export const UNSOUND_BPMN = bpmn(
  '<startEvent id="s"/><exclusiveGateway id="x" name="Paid?"/><task id="a" name="Ship &lt;img src=x&gt;"/><task id="b" name="Remind"/><parallelGateway id="j"/><endEvent id="e"/>' +
    ["sx", "xa", "xb", "aj", "bj", "je"].map(([from, to]) => `<sequenceFlow id="${from}${to}" sourceRef="${from}" targetRef="${to}"/>`).join(""),
);

/** The same as a net. */
export const UNSOUND_PNML = `<pnml><net id="Stuck"><page id="page">${[
  ...["new", "shipped", "reminded", "closed"].map((name) => `<place id="${name}"><name><text>${name}</text></name></place>`),
  ...["Ship", "Remind", "Close"].map((name) => `<transition id="${name}"><name><text>${name}</text></name></transition>`),
  ...["new Ship", "new Remind", "Ship shipped", "Remind reminded", "shipped Close", "reminded Close", "Close closed"]
    .map((arc) => arc.split(" "))
    .map(([from, to]) => `<arc source="${from}" target="${to}"/>`),
].join("")}</page></net></pnml>`;
