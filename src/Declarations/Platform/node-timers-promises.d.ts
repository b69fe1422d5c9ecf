const timers: JailedPlatform.TimerPromises;
export = timers;
