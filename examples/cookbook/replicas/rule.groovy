def method = invocation.methodName
def reads = method == 'GET' || method.startsWith('get') || method.startsWith('find')
def replicas = invokers.findAll { it.url.getParameter('role') == 'replica' }
reads && replicas ? replicas : invokers.findAll { it.url.getParameter('role') == 'primary' }
