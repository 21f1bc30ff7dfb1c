#include <cnetsupport.h>
#include <math.h>

static const double EARTH_RADIUS = 6371000, DEGREE = M_PI / 180;

static double half_versine(double degrees)
{
    double sine = sin(degrees * DEGREE / 2);
    return sine * sine;
}

double haversine(double lat1, double lon1, double lat2, double lon2)
{
    double narrowing = cos(lat1 * DEGREE) * cos(lat2 * DEGREE);
    double h = half_versine(lat2 - lat1) + narrowing * half_versine(lon2 - lon1);
    return 2 * EARTH_RADIUS * asin(sqrt(h > 1 ? 1 : h));
}
