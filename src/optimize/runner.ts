/** A pure rewrite of one node. It gives `undefined` where it does not apply. */
export interface Rule<Node, Context> {
  readonly name: string;
  rewrite(node: Node, context: Context): Node | undefined;
}

/** All that the runner knows of a kind of tree. */
export interface TreeShape<Node, Context> {
  children(node: Node): readonly Node[];
  rebuild(node: Node, children: readonly Node[]): Node;
  /** The context of the child at `position`, given its parent's. */
  descend(node: Node, position: number, context: Context): Context;
}

export interface Step<Node> {
  readonly rule: string;
  readonly before: Node;
  readonly after: Node;
}

/** Every rule keeps the meaning, so stopping early costs only speed. */
const MOST_PASSES = 16;

/** Applies each batch of rules, children first, until it changes nothing. The trace lists the rewrites in order. */
export function runRules<Node, Context>(
  root: Node,
  batches: readonly (readonly Rule<Node, Context>[])[],
  shape: TreeShape<Node, Context>,
  rootContext: Context,
): { result: Node; trace: Step<Node>[] } {
  const trace: Step<Node>[] = [];

  const visit = (node: Node, rules: readonly Rule<Node, Context>[], context: Context): Node => {
    const children = shape.children(node);
    let changed: Node[] | undefined;
    for (let i = 0; i < children.length; i++) {
      const child = visit(children[i], rules, shape.descend(node, i, context));
      if (child === children[i]) continue;
      changed ??= [...children];
      changed[i] = child;
    }
    let current = changed ? shape.rebuild(node, changed) : node;
    for (const rule of rules) {
      const after = rule.rewrite(current, context);
      if (after === undefined) continue;
      trace.push({ rule: rule.name, before: current, after });
      current = after;
    }
    return current;
  };

  let result = root;
  for (const rules of batches) {
    for (let pass = 0, previous: Node | undefined; pass < MOST_PASSES && result !== previous; pass++) {
      previous = result;
      result = visit(result, rules, rootContext);
    }
  }
  return { result, trace };
}
