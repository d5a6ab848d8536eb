import type * as TS from 'typescript';
import type { Analysis, ClassModel, TypeScript } from '../analyser/types.js';
import { FactsWriter } from './facts-writer.js';

/** Adds their facts to the classes of one program. */
export class ProgramFacts {
  private readonly writer: FactsWriter;
  private readonly byFile = new Map<TS.SourceFile, ClassModel[]>();
  private readonly written = new Set<TS.SourceFile>();

  constructor(
    private readonly ts: TypeScript,
    private readonly program: TS.Program,
    private readonly classes: Analysis['classes'],
  ) {
    this.writer = new FactsWriter(ts, program.getTypeChecker());
    for (const model of classes.values()) {
      const file = model.declaration.getSourceFile();
      const isAmbient = ts.getCombinedModifierFlags(model.declaration) & ts.ModifierFlags.Ambient;
      if (file.isDeclarationFile || isAmbient) continue;
      if (!this.byFile.has(file)) this.byFile.set(file, []);
      this.byFile.get(file)!.push(model);
    }
  }

  addTo(file: TS.SourceFile, context: TS.TransformationContext): TS.SourceFile {
    const { ts } = this;
    const source = ts.getOriginalNode(file) as TS.SourceFile;
    const models = this.byFile.get(source);
    if (models === undefined) return file;
    this.written.add(source);

    const leadsToClass = new Set<TS.Node>();
    for (const { declaration } of models)
      for (let node: TS.Node = declaration; node !== undefined; node = node.parent) leadsToClass.add(node);
    const visit = (node: TS.Node): TS.Node => {
      // What another transformer has made or changed may hold anything.
      const isParsed = ts.getParseTreeNode(node) === node;
      if (isParsed && !leadsToClass.has(node)) return node;
      const visited = ts.visitEachChild(node, visit, context);
      return ts.isClassLike(visited) ? this.withFacts(visited) : visited;
    };
    return ts.visitEachChild(file, visit, context);
  }

  /** The files that were not emitted this time, and whose earlier output says something else. */
  outdatedFiles(): TS.SourceFile[] {
    const { ts } = this;
    const printer = ts.createPrinter();
    const isOutdated = (file: TS.SourceFile, models: readonly ClassModel[]): boolean => {
      const output = this.earlierOutput(file);
      const textOf = (model: ClassModel): string =>
        printer.printNode(ts.EmitHint.Expression, this.writer.facts(model), file);
      return output !== undefined && !models.every((model) => output.includes(textOf(model)));
    };
    return [...this.byFile].flatMap(([file, models]) =>
      !this.written.has(file) && isOutdated(file, models) ? [file] : [],
    );
  }

  private earlierOutput({ fileName }: TS.SourceFile): string | undefined {
    const { ts, program } = this;
    const options = program.getCompilerOptions();
    if (options.configFilePath === undefined || options.outFile !== undefined) return undefined;
    const fileNames = [...new Set([...program.getRootFileNames(), fileName])];
    const ignoreCase = !ts.sys.useCaseSensitiveFileNames;
    const outputs = ts.getOutputFileNames({ options, fileNames, errors: [] }, fileName, ignoreCase);
    const script = outputs.find((name) => /\.[cm]?jsx?$/.test(name));
    return script && ts.sys.readFile(script);
  }

  private withFacts(node: TS.ClassLikeDeclaration): TS.ClassLikeDeclaration {
    const { ts } = this;
    const model = this.classes.get(ts.getOriginalNode(node) as TS.ClassLikeDeclaration);
    if (model === undefined) return node;
    const { factory } = ts;
    const all = factory.createNodeArray([...node.members, this.writer.getter(model)]);
    const members = ts.setTextRange(all, node.members);
    const { modifiers, name, typeParameters, heritageClauses } = node;
    return ts.isClassDeclaration(node)
      ? factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members)
      : factory.updateClassExpression(node, modifiers, name, typeParameters, heritageClauses, members);
  }
}
