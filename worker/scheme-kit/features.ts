// What schemes gained after their first release. Only an implementation that declares a feature is asked about it.

export const FEATURES = ['high-ranks', 'restrictions', 'rate', 'two-step', 'uci'] as const;
export type Feature = (typeof FEATURES)[number];

/** How a request comes to use a feature. Any one of these is enough. */
export interface FeatureUse {
  /** New parameters. A case never carries one at its default, so one that is present is in use. */
  readonly parameters?: readonly string[];
  readonly operations?: readonly string[];
  /** For new values of old fields. The request is as JSON gives it, and may be invalid. */
  isUsedBy?(request: Readonly<Record<string, unknown>>): boolean;
}

export type FeatureUses = Readonly<Partial<Record<Feature, FeatureUse>>>;

export function featuresOf({ features = {} }: { readonly features?: FeatureUses }): Feature[] {
  return FEATURES.filter((feature) => features[feature]);
}

export function featuresUsed(
  { features = {} }: { readonly features?: FeatureUses },
  operation: string,
  request: Readonly<Record<string, unknown>>,
): Feature[] {
  return FEATURES.filter((feature) => {
    const use = features[feature];
    return (
      use?.operations?.includes(operation) ||
      use?.parameters?.some((name) => request[name] !== undefined) ||
      use?.isUsedBy?.(request)
    );
  });
}
