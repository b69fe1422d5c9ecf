type RequestOptions = JailedPlatform.HttpOptions;
type Agent = JailedPlatform.HttpAgent;
const Agent: JailedPlatform.HttpAgentConstructor;
const globalAgent: Agent;
const request: JailedPlatform.HttpRequester;
const get: JailedPlatform.HttpRequester;
