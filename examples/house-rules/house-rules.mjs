// A stage of your own: three rules that a team holds its published descriptions to.

/** Every `limit` parameter has a maximum. */
function checkPageSizes(description, largestPage, report) {
  for (const operation of description.all('Operation')) {
    const limit = description.parametersOf(operation).find((parameter) => parameter.get('name') === 'limit');
    const schema = limit?.child('schema');
    if (!schema || description.partsOf(schema).some((part) => part.get('maximum') <= largestPage)) continue;
    report.warning({
      code: 'house/limit',
      message: `The \`limit\` of ${operation.get('operationId')} allows more than ${largestPage}.`,
      remedy: 'Give its schema a `maximum`.',
      at: operation.path,
    });
  }
}

/** Debugging headers are not published. A reference to one resolves to it, and so is removed too. */
function withoutDebugHeaders(description) {
  const isDebugHeader = (parameter) => String(description.resolve(parameter).get('name')).startsWith('X-Debug');
  return description.remove(description.all('Parameter').filter(isDebugHeader));
}

/** No schema is named after the server's classes. */
function withoutDtoSuffix(description) {
  return description.rename(
    description.components(['schemas/*Dto']).map((schema) => [schema, schema.key.replace(/Dto$/, '')]),
  );
}

export default {
  run(document, { largestPage }, { index, report }) {
    checkPageSizes(index(document), largestPage, report);
    const published = withoutDebugHeaders(index(document));
    return withoutDtoSuffix(index(published));
  },
};
