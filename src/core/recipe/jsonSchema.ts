import { toJsonSchema } from '@valibot/to-json-schema';
import { stepSchema } from '../steps';
import { recipeSchema, sourceDefinition } from './recipe';

/** The JSON Schema that gives recipes completion and checks in the editor. The build writes it to dist/. */
export function recipeJsonSchema(): object {
  return {
    title: 'Rowsmith recipe',
    // JSON has no infinite numbers to rule out.
    ...toJsonSchema(recipeSchema, {
      definitions: { source: sourceDefinition, step: stepSchema },
      ignoreActions: ['finite'],
    }),
  };
}
