// Wine gives a share's real path as `Z:\...`, where Windows keeps `\\server\share`.
const { realPathSync } = Deno;
Deno.realPathSync = (path) => {
  const real = realPathSync(path);
  return String(path).startsWith("\\\\") ? String(path) : real;
};
