compile          = "transport.ts"

messagerate      = 2s
maxmessagesize   = 500bytes
bandwidth        = 256Kbps
propagationdelay = 80ms

host   Perth    { x = 50,  y = 200, wan to West }
router West     { x = 170, y = 200, wan to North { WEAK_LINK }, wan to South }
router North    { x = 300, y = 90,  wan to East }
router South    { x = 260, y = 310, wan to Coast }
router Coast    { x = 390, y = 310, wan to East }
router East     { x = 440, y = 200 }
host   Sydney   { x = 560, y = 200, wan to East }
host   Darwin   { x = 430, y = 50,  wan to North }
