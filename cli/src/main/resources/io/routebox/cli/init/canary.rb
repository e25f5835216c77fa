# Five users in a hundred get the canary, and always the same ones. The user is an attachment, or a header over HTTP.
lane = routing.percent(invocation.get_attachment('x-user'), 5) ? 'canary' : 'stable'
invokers.select { |p| p.url.get_parameter('lane', 'stable') == lane }
