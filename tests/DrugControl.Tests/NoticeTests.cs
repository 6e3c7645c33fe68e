using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using DrugControl.Tests.Support;

namespace DrugControl.Tests;

/// <summary>Holds THIRD-PARTY-NOTICES.md and the licenses folder to the packages that the command is built from.</summary>
public class NoticeTests
{
    private static readonly string[] Notices = File.ReadAllLines(Path.Combine(Repository.Root, "THIRD-PARTY-NOTICES.md"));

    private static readonly string[] Texts = Directory.GetFiles(Path.Combine(Repository.Root, "licenses"));

    [Fact]
    public void Every_package_is_listed_with_the_licence_that_it_declares_and_the_texts_that_it_holds()
    {
        JsonNode assets = JsonNode.Parse(
            File.ReadAllText(Path.Combine(Repository.Root, "src", "DrugControl.Cli", "obj", "project.assets.json")));
        JsonNode[] packages = [.. assets["libraries"].AsObject().Select(entry => entry.Value).Where(own => (string)own["type"] == "package")];

        Assert.NotEmpty(packages);
        Assert.All(packages, package =>
        {
            string folder = assets["packageFolders"].AsObject()
                .Select(root => Path.Combine(root.Key, (string)package["path"])).First(Path.Exists);
            XElement[] stated = [.. XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Descendants()];
            string Stated(string name) => stated.First(element => element.Name.LocalName == name).Value;
            string row = Assert.Single(Notices, line => line.StartsWith("| `", StringComparison.Ordinal)
                && Regex.Matches(line, "`(.+?)`").Any(name => FileSystemName.MatchesSimpleExpression(name.Groups[1].Value, Stated("id"))));
            Assert.Contains(Stated("license"), row.Split('|')[3]);
            foreach (string file in package["files"].AsArray().Select(own => (string)own)
                .Where(own => Regex.IsMatch(own, "(?i)licen[cs]e|notice")))
                Assert.Contains(TextOf(Path.Combine(folder, file)), Texts.Select(TextOf));
        });
    }

    [Fact]
    public void Every_native_library_is_listed_and_every_text_is_linked()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The libraries' names are those of Linux.");
        string notices = string.Join('\n', Notices);
        Dictionary<string, string> spelt = new()
        {
            ["absl"] = "Abseil",
            ["bz2"] = "bzip2",
            ["z"] = "zlib",
            ["CbcSolver"] = "Cbc",
            ["ClpSolver"] = "Clp",
            ["OsiCbc"] = "Osi",
            ["OsiClp"] = "Osi",
        };

        string[] libraries =
            [.. Directory.GetFiles(AppContext.BaseDirectory, "lib*.so*").Select(path => Path.GetFileName(path)[3..].Split('.', '_')[0])];

        Assert.Contains("scip", libraries);
        Assert.All(libraries, name => Assert.Contains(spelt.GetValueOrDefault(name, name), notices, StringComparison.OrdinalIgnoreCase));
        Assert.All(Texts, path => Assert.Contains($"(licenses/{Path.GetFileName(path)})", notices));
    }

    private static string TextOf(string path) => File.ReadAllText(path).ReplaceLineEndings("\n").Trim();
}
