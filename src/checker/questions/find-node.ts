import { remember } from "../../collections.js";
import { lastAtOrBefore } from "../../text/edits.js";
import type { ApiNode, ApiType, CompilerApi, NodeSpan } from "./compiler-api.js";

const childrenByNode = new WeakMap<ApiNode, ApiNode[]>();

function childrenOf(node: ApiNode): ApiNode[] {
  return remember(childrenByNode, node, () => {
    const children: ApiNode[] = [];
    node.forEachChild((child) => void children.push(child));
    return children;
  });
}

/** The innermost node of a compiler's own tree that covers exactly this span. */
export function findNode(root: ApiNode, span: NodeSpan): ApiNode {
  const covers = (node: ApiNode | undefined): boolean =>
    node !== undefined && node.pos <= span.pos && span.end <= node.end;
  let node = root;
  for (;;) {
    const children = childrenOf(node);
    const likely = children[lastAtOrBefore(children, span.pos, (child) => child.pos)];
    // Nodes made from JSDoc are out of order, which can mislead the binary search.
    const child = covers(likely) ? likely : children.find(covers);
    if (!child) break;
    node = child;
  }
  if (node.pos !== span.pos || node.end !== span.end)
    throw new Error(`the compiler has no node at offsets ${span.pos}-${span.end}`);
  return node;
}

/** In `{} as Bag`, the name stands for the generic `Bag<V>`. Only the reference around it has the defaults filled in. */
export function typeOfNode(node: ApiNode, api: CompilerApi): ApiType {
  const { parent } = node;
  const isWholeReference = parent && parent.pos === node.pos && parent.end === node.end && api.isTypeReference(parent);
  return api.checker.getTypeAtLocation(isWholeReference ? parent : node);
}
