using Release;

ModelFileChecks.Run();
AnnotatedChecks.Run();
ApproximationChecks.Run();
ValueChecks.Run();
new CommandChecks(command: args[0]).Run();

Console.WriteLine($"Release 0.1.0: {Expect.Held} checks hold, and {Expect.Failed} do not.");
return Expect.Failed == 0 ? 0 : 1;
