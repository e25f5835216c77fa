// Five users in a hundred get the canary.
const lane = routing.percent(invocation.arguments[0], 5) ? 'canary' : 'stable';
invokers.filter((provider) => provider.url.getParameter('lane') === lane);
