routing.between('02:00', '04:00', 'Europe/Berlin') ? invokers.findAll { it.url.getParameter('zone') != 'b' } : invokers
