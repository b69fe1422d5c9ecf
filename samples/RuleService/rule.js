/** @type {Jailed.AsyncMain} */
async order => {
  let total = 0;
  for (const line of order.lines) {
    const product = await catalog.find(line.sku);
    total += product.price * line.quantity;
  }
  return order.coupon === 'HALF' ? { total: total / 2, note: 'Half price' } : { total };
}
