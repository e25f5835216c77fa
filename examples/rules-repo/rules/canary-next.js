const lane = routing.percent(invocation.getArguments()[0], 20) ? 'canary' : 'stable';
invokers.filter(provider => provider.getUrl().getParameter('lane') == lane);
