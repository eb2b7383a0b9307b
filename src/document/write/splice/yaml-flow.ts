import type { YamlRenderer } from '../render-yaml.js';
import type { FlowRenderer } from './flow.js';

/** Renders what is new between the brackets of a YAML entry at `column`. */
export function yamlFlowRenderer(renderer: YamlRenderer, column: number): FlowRenderer {
  return {
    comma: ', ',
    key: (key) => renderer.key(key, true),
    entry(holder, key, margin) {
      const comments = renderer.comments?.ofEntry(holder, key, true);
      const entry = renderer.flowEntry(holder, key, column);
      if (!comments || margin === undefined) return { text: renderer.linesInFlow(comments, column) + entry };
      const [beside, ...others] = comments.beside;
      const above = renderer.linesAbove([...comments.above, ...others, ...comments.below], margin.length);
      return { text: above + entry, trail: beside && ` ${beside}` };
    },
    value(holder, key, _margin, quote) {
      const lead = renderer.linesInFlow(renderer.comments?.ofValue(holder, key), column);
      return lead + renderer.inline(holder, key, { inFlow: true, column, quote });
    },
  };
}
