const lane = routing.lookup('testers', invocation.getAttachment('user'), 'stable');
invokers.filter(p => p.url.getParameter('lane') == lane)
