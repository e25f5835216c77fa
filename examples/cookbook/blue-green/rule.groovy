def live = 'blue'
def idle = 'green'
def colour = invocation.getAttachment('x-preview') == 'true' ? idle : live
invokers.findAll { it.url.getParameter('colour') == colour }
