/** Each has a controller with three routes, a service and a repository. */
export const FEATURES = Array.from({ length: 10 }, (_, index) => `feature${index}`);

/** Imports one file once for each feature. V8 compiles every copy apart, as it does a real app's. */
export async function importFeatures<Exports>(file: string): Promise<Exports[]> {
  const features: Exports[] = [];
  for (const name of FEATURES) features.push((await import(`${file}?name=${name}`)) as Exports);
  return features;
}

export function featureName({ url }: ImportMeta): string {
  return new URL(url).searchParams.get('name')!;
}
