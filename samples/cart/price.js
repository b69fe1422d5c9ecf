// Gold customers get 10% off, every third mug is free, and shipping is free from 50.
async cart => {
  const cents = amount => Math.round(amount * 100);
  const lines = cart.items.map(({ sku, price, quantity }) => {
    const free = sku === 'mug' ? Math.floor(quantity / 3) : 0;
    if (free) console.log(`${free} free ${sku}`);
    return cents(price) * (quantity - free);
  });

  const subtotal = lines.reduce((sum, line) => sum + line, 0);
  const discount = cart.customer.tier === 'gold' ? Math.round(subtotal / 10) : 0;
  const shipping = subtotal - discount >= cents(50) ? 0 : cents(4.9);
  return {
    subtotal: subtotal / 100,
    discount: discount / 100,
    shipping: shipping / 100,
    total: (subtotal - discount + shipping) / 100,
  };
}
