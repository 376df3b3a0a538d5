// Finding and changing the parts of the page.

/**
 * The element that must be there.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @param {ParentNode} within
 * @returns {T}
 */
export function one(selector, kind, within = document) {
  const found = within.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${selector}`);
}

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T[]}
 */
export function all(selector, kind) {
  return [...document.querySelectorAll(selector)].flatMap((found) => (found instanceof kind ? [found] : []));
}

/**
 * The numbers in an attribute.
 * @param {Element} element
 * @param {string} name
 * @returns {number[]}
 */
export function numbers(element, name) {
  return (element.getAttribute(name) ?? "").split(" ").map(Number);
}

/**
 * @param {Element} element
 * @param {number} degrees clockwise
 */
export function rotate(element, degrees) {
  element.setAttribute("transform", `rotate(${degrees})`);
}

/**
 * Marks one item of a list, and scrolls the list, but not the page, to it.
 * @param {HTMLElement} list
 * @param {number} index
 */
export function highlight(list, index) {
  const [item, marked] = [list.children[index], list.querySelector(".now")];
  if (item === marked && list.dataset.width === String(list.clientWidth)) return;
  list.dataset.width = String(list.clientWidth);
  marked?.classList.remove("now");
  if (!(item instanceof HTMLElement)) return;
  item.classList.add("now");
  const top = item.offsetTop - list.scrollTop;
  if (top < 0 || top + item.offsetHeight > list.clientHeight) {
    list.scrollTop = item.offsetTop - list.clientHeight / 2;
  }
}
