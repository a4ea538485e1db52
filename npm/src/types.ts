// The public types. Their fields keep their meanings, and new ones may be added.

/** Text, or the bytes of a file in any encoding that the command line reads. */
export type Content = string | Uint8Array;

/** Where imports come from. A path has `/` between its parts, and starts as the option `path` does. */
export type Files =
  | Readonly<Record<string, Content>>
  | ReadonlyMap<string, Content>
  | ((path: string) => Content | null | undefined);

export interface PathOptions {
  /** What messages call the file. Its imports start from its folder. */
  path?: string;
}

export interface CheckOptions extends PathOptions {
  /** Without them, an import is an error. */
  files?: Files;
}

/** The flags of `andor build`. */
export interface BuildOptions extends CheckOptions {
  /** The default is `svg`, or `bpmn` with an `engine`. */
  format?: "svg" | "html" | "mermaid" | "bpmn" | "pnml" | "json" | "dot";
  /** By default, the first net that no other uses. */
  net?: string;
  style?: "flow" | "net";
  direction?: "down" | "right";
  roles?: "lanes" | "tags" | "none";
  engine?: "camunda8" | "camunda7" | "spiff";
  /** Opens only this many levels of blocks. */
  depth?: number;
  /** The most nodes plus arcs to write. */
  maxSize?: number;
}

export interface Built {
  output: string;
  /** The name of the net that was taken. */
  net: string;
  /** Warnings about the source. */
  diagnostics: Diagnostic[];
  /** Flaws in the output, such as an option that it cannot show. */
  warnings: string[];
}

/** Lines and columns count from 1, columns are code points, and the end is exclusive. */
export interface Range {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

/** A record of `andor check --message-format json`. */
export interface Diagnostic extends Range {
  severity: "error" | "warning";
  /** Such as `unsound-flow`. */
  code: string;
  message: string;
  help: string | null;
  file: string;
  related: (Range & { message: string; file: string })[];
  /** Alternatives, the likeliest first. */
  fixes: { title: string; edits: (Range & { text: string })[] }[];
}

/** The flags of `andor verify`. */
export interface VerifyOptions extends PathOptions {
  require?: "sound" | "sub-sound";
  cases?: number;
  /** In seconds. The default is 60. */
  timeout?: number;
}

export type Witness =
  | {
      kind: "deadlock" | "livelock" | "leftover" | "unbounded" | "two-tokens";
      cases: number;
      run: string[];
      taken: number;
      marking: Record<string, number>;
    }
  | { kind: "dead-transition"; transition: string }
  | { kind: "dead-element"; element: string };

/** A record of `andor verify --message-format json`, and its report. */
export interface Verification {
  file: string;
  /** The id of a BPMN process. */
  process?: string;
  verdict: "sound" | "unsound" | "undecided" | "not-workflow-net" | "unreadable";
  sub_sound: boolean | null;
  and_or: boolean | null;
  free_choice: boolean | null;
  reason?: string;
  witness?: Witness;
  cases_cleared?: number;
  warnings?: string[];
  /** The verdict and the failing run, in words for people. */
  report: string;
}

/** The flags of `andor import`. A workflow without a name is named after `path`. */
export interface ImportOptions extends PathOptions {
  as?: "flow";
  process?: string;
}

export interface Imported {
  source: string;
  /** What was left out, guessed or made looser. */
  warnings: string[];
}

/**
 * A method that has no result throws an `AndorError`, or rejects with one.
 * `verify` and `import` fetch a second module when they are first called.
 */
export interface Compiler {
  /** Every error and warning. It does not throw for mistakes in the source. */
  check(source: Content, options?: CheckOptions): Diagnostic[];
  build(source: Content, options?: BuildOptions): Built;
  format(source: Content, options?: PathOptions): string;
  /** One result for a PNML net, and one for each process of a BPMN file. */
  verify(file: Content, options?: VerifyOptions): Promise<Verification[]>;
  /** Source for a PNML net or a BPMN model. */
  import(file: Content, options?: ImportOptions): Promise<Imported>;
}

/** The address of a WebAssembly module, its bytes, or the compiled module. */
export type Wasm = URL | string | ArrayBuffer | Uint8Array | WebAssembly.Module;

export interface LoadOptions {
  /** Finds a file of `andor/wasm/`, such as `source.wasm`, where a bundler does not. */
  locate?: (file: string) => Wasm | Promise<Wasm>;
}

/** For both Markdown plug-ins. */
export interface PluginOptions {
  /** Whether a fence with errors throws them. By default, the page shows them. */
  failOnError?: boolean;
  /**
   * By default, a fence may import the `.andor` files on disk, if the site generator names the page's file.
   * Paths start from the working folder if the page lies under it.
   */
  files?: Files;
}
