const method = invocation.getMethodName();
const reads = method == 'GET' || method.startsWith('get') || method.startsWith('find');
const replicas = invokers.filter(p => p.url.getParameter('role') == 'replica');
reads && replicas.length > 0 ? replicas : invokers.filter(p => p.url.getParameter('role') == 'primary')
