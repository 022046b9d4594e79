// Lit's `property`, for the script-tag build. Lit's own also serves standard decorators, which we do not use.
export const property = (options) => (prototype, name) => {
  const isAccessor = Object.hasOwn(prototype, name);
  prototype.constructor.createProperty(name, options);
  return isAccessor ? Object.getOwnPropertyDescriptor(prototype, name) : undefined;
};
