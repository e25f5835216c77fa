// Nobody gets the canary.
invokers.filter((provider) => provider.url.getParameter('lane') === 'stable');
