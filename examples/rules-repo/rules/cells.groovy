def cell = routing.lookup('tenants', invocation.getAttachment('tenant'), 'east')
invokers.findAll { it.url.getParameter('cell') == cell }
