// Text from pods enters the page only through these functions, and never as markup.

export const byId = id => document.getElementById(id);

export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function linkOrText(iri) {
  if (!/^https?:\/\//i.test(iri)) return iri;
  return Object.assign(element('a', iri), { href: iri, target: '_blank', rel: 'noopener noreferrer' });
}

/** Clears a canvas at its present width, sharp on dense screens. */
export function blankCanvas(canvas, height) {
  canvas.style.height = `${height}px`;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '11px system-ui, sans-serif';
  return pen;
}
