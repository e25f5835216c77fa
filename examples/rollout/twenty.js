// Twenty users in a hundred get the canary, and the first five are among them.
const lane = routing.percent(invocation.arguments[0], 20) ? 'canary' : 'stable';
invokers.filter((provider) => provider.url.getParameter('lane') === lane);
