// A script of its own, because naming Intl sets it up.
module.exports = new Intl.NumberFormat().resolvedOptions().locale;
