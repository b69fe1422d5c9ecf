using RuleService;

RuleApp.Build(WebApplication.CreateBuilder(args)).Run();
