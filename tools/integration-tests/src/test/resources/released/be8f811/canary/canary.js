// Sends testers, and five users in a hundred, to the canary while it is up.
function route(invokers, invocation) {
  const user = invocation.getArguments()[0];
  const wanted = invocation.getAttachment('lane') === 'canary' || (user != null && user % 100 < 5);
  const isCanary = (provider) => provider.url.getParameter('lane') === 'canary';
  const canaries = wanted ? invokers.filter((p) => isCanary(p) && p.isAvailable()) : [];
  return canaries.length > 0 ? canaries : invokers.filter((p) => !isCanary(p));
}
