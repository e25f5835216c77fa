const lane = routing.percent(invocation.getAttachment('user'), 5, 'orders-v2') ? 'canary' : 'stable';
invokers.filter(p => p.url.getParameter('lane') == lane)
