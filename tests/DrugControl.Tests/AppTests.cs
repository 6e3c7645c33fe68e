using DrugControl.Cli;
using DrugControl.Tests.Support;

namespace DrugControl.Tests;

public class AppTests
{
    [Theory]
    [InlineData("optimise school", "Did you mean 'optimize'?")]
    [InlineData("optimize school --jsn", "Did you mean '--json'?")]
    [InlineData("optimize --jsn school", "Did you mean '--json'?")]
    [InlineData("optimize school --starts many", "--starts needs a whole number")]
    [InlineData("optimize school --tolerance 0,1%", "--tolerance needs a number")]
    [InlineData("optimize", "For example: drugcontrol optimize")]
    public void Misuse_is_explained_with_status_2(string line, string message)
    {
        ToolResult result = Tool.Run(line.Split(' '));

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(message, result.Errors);
    }

    [Fact]
    public void An_interrupt_gives_status_130_and_no_output()
    {
        using var output = new MemoryStream();

        int status =
            App.Run(["optimize", "school", "--json"], new Terminal(output, TextWriter.Null, false, new CancellationToken(canceled: true)));

        Assert.Equal((130, 0), (status, output.Length));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Progress_shows_only_on_a_terminal(bool isTerminal)
    {
        using var errors = new StringWriter();

        App.Run(["optimize", "school"], new Terminal(Stream.Null, errors, isTerminal, default));

        Assert.Equal(isTerminal, errors.ToString().Length > 0);
    }
}
