/**
 * Runs in a browser. It uses nothing outside itself, because pages without a bundle embed its text.
 *
 * @param {string} address An SVG file, as a `data:` URL.
 * @returns {Promise<string>} The same picture as PNG, at twice the size if a canvas can hold that.
 */
export async function pngAddress(address) {
  const image = new Image();
  image.src = address;
  await image.decode();
  const { width, height } = image;
  const scale = Math.min(2, 16000 / Math.max(width, height), 4000 / Math.sqrt(width * height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.round(width * scale);
  canvas.height = Math.round(height * scale);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png");
}
