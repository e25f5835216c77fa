const cell = routing.lookup('tenants', invocation.getAttachment('tenant'), 'shared');
invokers.filter(p => p.url.getParameter('cell') == cell)
