const path: JailedPlatform.Paths;
export = path;
