// What modules see as navigator. It names no browser, since a package that finds one goes on to use a DOM.
module.exports = {
  userAgent: 'JailedFunction',
  appVersion: '',
  platform: '',
  hardwareConcurrency: 1,

  // That of Intl, which is the host's Culture.
  get language() { return require('web/navigator-language'); },
  get languages() { return [this.language]; },
};
