module.exports = require('shared/http-client').clientFor('https:');
