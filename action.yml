name: reduce-codemod
description: Show what reduce-codemod would rewrite, in the job summary. Changes no file.

inputs:
  paths:
    description: Files, folders or globs, one a line.
    default: "."
  transform:
    description: Comma-separated transforms.
    default: type-argument
  since:
    description: Only calls that touch lines changed since the merge base with this ref. Needs fetch-depth 0.
    default: ""
  audit:
    description: '"true" also reports reduce bugs that need a person.'
    default: "false"
  check:
    description: '"true" fails the step if anything is pending.'
    default: "false"
  working-directory:
    description: The folder to run in.
    default: "."

outputs:
  report:
    description: The path of the Markdown report.
    value: ${{ steps.dry-run.outputs.report }}

runs:
  using: composite
  steps:
    - name: Build reduce-codemod
      id: build
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/build-action.js"

    - name: Dry run
      id: dry-run
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs arrive through the environment, so the shell never reads them as code.
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_TRANSFORM: ${{ inputs.transform }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_AUDIT: ${{ inputs.audit }}
        INPUT_CHECK: ${{ inputs.check }}
      run: |
        report="$(mktemp -d "$RUNNER_TEMP/reduce-codemod.XXXXXX")/report.md"
        args=(--format=markdown "--output=$report" "--transform=$INPUT_TRANSFORM")
        if [ -n "$INPUT_SINCE" ]; then args+=("--since=$INPUT_SINCE"); fi
        if [ "$INPUT_AUDIT" = true ]; then args+=(--audit); fi
        if [ "$INPUT_CHECK" = true ]; then args+=(--check); fi
        args+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then args+=("$path"); fi
        done <<< "$INPUT_PATHS"

        status=0
        node "$GITHUB_ACTION_PATH/bin/reduce-codemod.js" "${args[@]}" || status=$?
        if [ -f "$report" ]; then
          cat "$report" >> "$GITHUB_STEP_SUMMARY"
          echo "report=$report" >> "$GITHUB_OUTPUT"
        fi
        exit "$status"
