/** Finding fonts is the dearest part of a first layout, and the panel shares this page's. These are panel.css's. */
export function findFonts() {
  const canvas = document.createElement("canvas").getContext("2d");
  if (!canvas) return;
  for (const family of ["system-ui, sans-serif", 'ui-monospace, menlo, consolas, "DejaVu Sans Mono", monospace']) {
    for (const weight of [400, 500, 600, 700]) {
      for (const size of [10, 11, 12, 13]) {
        canvas.font = `${weight} ${size}px ${family}`;
        canvas.measureText("a·←…✓");
      }
    }
  }
}
