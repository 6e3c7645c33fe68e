using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Input.Places;
using DrugControl.Input.Sections;
using DrugControl.Input.Starting;
using DrugControl.Tests.Support;
using Json.Schema;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace DrugControl.Tests.Input;

public class SchemaTests
{
    private static readonly string Text = File.ReadAllText(Path.Combine(Repository.Root, "schema", "drugcontrol.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    public static TheoryData<string> ShippedFiles =>
    [
        .. new[] { "scenarios", "docs", Path.Combine("tests", "DrugControl.Tests", "Reference") }
            .Select(folder => Path.Combine(Repository.Root, folder)).Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*.yaml", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repository.Root, path)),
    ];

    [Theory]
    [MemberData(nameof(ShippedFiles))]
    public void A_shipped_file_fits_the_schema(string file) => Assert.True(Fits(File.ReadAllText(Path.Combine(Repository.Root, file))));

    [Fact]
    public void What_is_written_fits_the_schema()
    {
        Assert.True(Fits(Samples.Full));
        Assert.True(Fits(ScenarioWriter.Write(ScenarioFile.Parse(Samples.Full))));
        Assert.All(
            Starter.FromBuiltIn("school", "a.yaml", copiesModel: true).Files.Values,
            file => Assert.True(Fits(Encoding.UTF8.GetString(file))));
    }

    [Theory]
    [InlineData("horizon: 4", "horizn: 4")]
    [InlineData("discount: 0.03", "discount: 3")]
    [InlineData("format: 1", "format: 2")]
    [InlineData("total: 5000", "total: -1")]
    [InlineData("label: Care", "cost: 1")]
    [InlineData("S -> I;", "S to I")]
    [InlineData("[0.3, 0.7]", "[0.3]")]
    public void A_slip_does_not_fit_the_schema(string piece, string slip) => Assert.False(Fits(Samples.With(piece, slip)));

    [Fact]
    public void The_schema_and_the_manual_have_the_keys_that_are_read()
    {
        JsonNode definitions = JsonNode.Parse(Text)["definitions"], scenario = definitions["scenario"]["properties"];
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "format.md"));
        (string[] Keys, JsonNode Described)[] sections =
        [
            (ScenarioReader.Keys, definitions["scenario"]),
            (ModelReader.Keys, definitions["model"]),
            (ParameterReader.Keys, definitions["parameter"]["anyOf"][1]),
            (ProgrammeReader.Keys, scenario["controls"]["additionalProperties"]),
            (TimeInputReader.Keys, definitions["input"]),
            (PastFitReader.Keys, scenario["past_fit"]),
            ([.. ConstraintReader.Keys, ConstraintReader.HoldKey], scenario["constraints"]),
            (CalibrationReader.Keys, scenario["calibration"]),
            (CalibrationReader.SeriesKeys, scenario["calibration"]["properties"]["series"]["additionalProperties"]),
        ];
        Assert.Equal(
            MenuReader.Keys.Concat(AddedProgramme.Keys).Order(), definitions["programme"]["properties"].AsObject().Select(p => p.Key).Order());
        foreach ((string[] keys, JsonNode described) in sections)
        {
            Assert.Equal(keys.Order(), described["properties"].AsObject().Select(property => property.Key).Order());
            Assert.All(keys, key => Assert.Contains($"`{key}`", manual, StringComparison.Ordinal));
        }
    }

    private static bool Fits(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return Schema.Evaluate(JsonSerializer.SerializeToElement(AsJson(stream.Documents[0].RootNode))).IsValid;
    }

    // Types scalars as an editor does.
    private static JsonNode AsJson(YamlNode node) => node switch
    {
        YamlMappingNode mapping => new JsonObject(mapping.Select(entry => KeyValuePair.Create(entry.Key.ToString(), AsJson(entry.Value)))),
        YamlSequenceNode list => new JsonArray([.. list.Select(AsJson)]),
        YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => null,
        YamlScalarNode { Style: ScalarStyle.Plain, Value: "true" or "false" } => node.ToString() == "true",
        YamlScalarNode { Style: ScalarStyle.Plain } when double.TryParse(
            node.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
        _ => node.ToString(),
    };
}
