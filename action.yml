name: zipdoc
description: Show what changed in a pull request's Word, Excel, PowerPoint and OpenDocument files
branding:
  icon: file-text
  color: blue

inputs:
  paths:
    description: git pathspecs, one a line. The default is every document.
    default: ""
  comment:
    description: Keep one comment on the pull request up to date. Needs "pull-requests write".
    default: "false"
  check:
    description: Fail if a document is not in stored form, or still holds conflict marks.
    default: "false"
  artifact:
    description: The name under which the HTML page is uploaded. Empty for no upload.
    default: zipdoc-review
  token:
    description: The token that comments.
    default: ${{ github.token }}

runs:
  using: composite
  steps:
    - name: Build zipdoc
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --no-audit --no-fund
    - name: Compare the documents
      id: review
      shell: bash
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_CHECK: ${{ inputs.check }}
        INPUT_TOKEN: ${{ inputs.token }}
      run: node "$GITHUB_ACTION_PATH/scripts/action/run.js"
    - name: Upload the page
      if: ${{ !cancelled() && inputs.artifact != '' && steps.review.outputs.page != '' }}
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.review.outputs.page }}
        overwrite: true
